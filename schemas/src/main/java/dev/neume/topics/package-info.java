/** The topics, and the record that each carries. */
@NullMarked
package dev.neume.topics;

import org.jspecify.annotations.NullMarked;
