/** Serves the web page, whose files come from the {@code web} module. */
@NullMarked
package dev.neume.api.web;

import org.jspecify.annotations.NullMarked;
