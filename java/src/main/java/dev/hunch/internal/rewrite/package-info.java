/**
 * The specialiser. {@code read} finds a body's bytecode, {@code analyse} learns what it does, and
 * {@code copy} defines copies of it that have a driver loop and a JIT profile of their own.
 *
 * <p>A program waits for its first analysis in a JVM that is still cold, where each lambda, stream
 * or generated method of a record takes milliseconds to link. So what every analysis runs uses
 * plain loops, and its records write out {@code equals} and {@code hashCode}.
 */
package dev.hunch.internal.rewrite;
