/** The operating commands. Each is a client of the HTTP API, and needs nothing else. */
@NullMarked
package dev.neume.api.cli;

import org.jspecify.annotations.NullMarked;
