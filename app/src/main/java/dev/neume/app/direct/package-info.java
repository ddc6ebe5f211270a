/** The four stages in one process, with no broker between them. */
@NullMarked
package dev.neume.app.direct;

import org.jspecify.annotations.NullMarked;
