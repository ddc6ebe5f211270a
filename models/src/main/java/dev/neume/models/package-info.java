/** Models as folders: their manifests, where they are found, and which of them a run uses. */
@NullMarked
package dev.neume.models;

import org.jspecify.annotations.NullMarked;
