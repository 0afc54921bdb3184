/**
 * Times your loop and your atomic block with JMH. Edit {@code MyLoop} and {@code MyBlock}; the
 * other classes run them.
 */
@NullMarked
package dev.hunch.examples.jmh;

import org.jspecify.annotations.NullMarked;
