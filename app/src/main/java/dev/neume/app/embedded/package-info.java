/** A whole platform in one process: broker, registry, blob store and services. */
@NullMarked
package dev.neume.app.embedded;

import org.jspecify.annotations.NullMarked;
