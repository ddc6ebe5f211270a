/** Reads text files and tables as people save them, and writes CSV. */
@NullMarked
package dev.neume.music.text;

import org.jspecify.annotations.NullMarked;
