/** Turns audio into the matrices that models read. Training reads these same matrices. */
@NullMarked
package dev.neume.feature.spectra;

import org.jspecify.annotations.NullMarked;
