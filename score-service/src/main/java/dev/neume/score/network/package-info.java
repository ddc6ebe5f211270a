/** Runs the two small recurrent networks that notation consults, in plain Java. */
@NullMarked
package dev.neume.score.network;

import org.jspecify.annotations.NullMarked;
