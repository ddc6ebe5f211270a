/** What all commands share: settings from flags, variables and files; exit statuses; signals. */
@NullMarked
package dev.neume.platform.cli;

import org.jspecify.annotations.NullMarked;
