/**
 * From a body to its copies. {@code read} finds its bytecode, {@code analyse} learns what it does,
 * {@code plan} decides what to buffer, and {@code emit} defines the copies.
 *
 * <p>A program waits for its first analysis in a JVM that is still cold, where each lambda, stream
 * or generated method of a record takes milliseconds to link. So what every analysis runs uses
 * plain loops, and its records write out {@code equals} and {@code hashCode}.
 */
package dev.hunch.internal.rewrite;
