/**
 * How far annotators agree on onsets, after Tomczak and colleagues, "Annotation of soft onsets in
 * string ensemble recordings" (2022).
 */
@NullMarked
package dev.neume.evaluation.agreement;

import org.jspecify.annotations.NullMarked;
