/** The API as a service: its settings, its wiring and its command. */
@NullMarked
package dev.neume.api;

import org.jspecify.annotations.NullMarked;
