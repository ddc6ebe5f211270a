/** Watches each stage's backlog and rate. */
@NullMarked
package dev.neume.api.status;

import org.jspecify.annotations.NullMarked;
