/**
 * The specialiser. {@code read} finds a body's bytecode, {@code analyse} learns what it does, and
 * {@code copy} defines copies of it that have a driver loop and a JIT profile of their own.
 */
package dev.hunch.internal.rewrite;
