/** The routes under {@code /v1}, and who may call them. */
@NullMarked
package dev.neume.api.http;

import org.jspecify.annotations.NullMarked;
