/** Measurements that decide whether a body runs in parallel, and in chunks of what size. */
package dev.hunch.internal.tuning;
