/**
 * Quick readings of bytecode that need no analysis: what pushes an operand, which loops count,
 * which methods a body calls, and which Hunch arrays it is likely to use, at which lines.
 */
package dev.hunch.internal.rewrite.flow;
