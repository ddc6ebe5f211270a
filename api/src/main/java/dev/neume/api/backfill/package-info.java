/** Checks, estimates and drives backfills. */
@NullMarked
package dev.neume.api.backfill;

import org.jspecify.annotations.NullMarked;
