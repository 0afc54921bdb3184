/**
 * The logs and tables that hold the writes of a chunk that runs ahead. Each belongs to one thread
 * at a time, unless it says otherwise.
 */
package dev.hunch.internal.buffer;
