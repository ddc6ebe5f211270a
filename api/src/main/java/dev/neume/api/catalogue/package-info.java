/** A view of the topics in SQLite, which can be deleted at any time and is then rebuilt. */
@NullMarked
package dev.neume.api.catalogue;

import org.jspecify.annotations.NullMarked;
