/** What every service and client is built on: a cluster, a registry, a blob store and metrics. */
@NullMarked
package dev.neume.platform;

import org.jspecify.annotations.NullMarked;
