/** Turns an audio file of any common kind into mono samples at the clock's rate. */
@NullMarked
package dev.neume.ingest.decode;

import org.jspecify.annotations.NullMarked;
