/** Small programs that use Hunch through its public API; docs/examples.md walks through them. */
@NullMarked
package dev.hunch.examples;

import org.jspecify.annotations.NullMarked;
