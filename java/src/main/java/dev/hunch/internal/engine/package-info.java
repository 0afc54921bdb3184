/** What one {@code Hunch} owns: its workers, its buffers, and a profile of each body. */
package dev.hunch.internal.engine;
