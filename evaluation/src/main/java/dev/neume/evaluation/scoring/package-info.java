/** Pairs a folder of results with a folder of labels, and scores each clip. */
@NullMarked
package dev.neume.evaluation.scoring;

import org.jspecify.annotations.NullMarked;
