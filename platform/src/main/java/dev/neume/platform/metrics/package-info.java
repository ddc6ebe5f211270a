/** What every service reports about itself: metrics, health and logs. */
@NullMarked
package dev.neume.platform.metrics;

import org.jspecify.annotations.NullMarked;
