/** The measures of transcription, defined as in mir_eval (Raffel and colleagues, 2014). */
@NullMarked
package dev.neume.evaluation.measures;

import org.jspecify.annotations.NullMarked;
