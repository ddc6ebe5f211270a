/** Scores and agreement as tables, JSON, drawings and a web page. */
@NullMarked
package dev.neume.evaluation.report;

import org.jspecify.annotations.NullMarked;
