/** Where originals and results are kept: a folder or an S3 bucket. */
@NullMarked
package dev.neume.platform.blob;

import org.jspecify.annotations.NullMarked;
