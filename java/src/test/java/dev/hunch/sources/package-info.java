/**
 * Random Java source, run by the {@code forEach} methods and compared with the {@code for} loop.
 *
 * <p>The {@code Generator} draws a loop body from the rules in {@code Statements}, {@code Sharing}
 * and {@code Expressions}, and {@code InMemoryCompiler} compiles many at once. A {@code Trial}
 * calls one several times on two equal {@code World}s, one for Hunch and one for the {@code for}
 * loop. Before a call, a {@code Mutation} may change both. After it, {@code Comparison} must find
 * them still equal.
 *
 * <p>Some programs are drawn from the rules of a {@code Shortcut}. They get a longer world, and are
 * called until they take it before each mutation.
 *
 * <p>To cover another shape of code, add a line to a rule. {@code Grammar} explains the notation.
 * Classes are public here only if generated code uses them.
 */
package dev.hunch.sources;
