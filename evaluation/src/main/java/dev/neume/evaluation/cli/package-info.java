/** The evaluate and agreement commands. */
@NullMarked
package dev.neume.evaluation.cli;

import org.jspecify.annotations.NullMarked;
