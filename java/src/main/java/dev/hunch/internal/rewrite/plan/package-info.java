/**
 * Decides what the copy of a body does at each instruction.
 *
 * <p>{@code Reduction} finds the updates whose value is not otherwise used. {@code Groups} puts
 * together the accesses that may reach one cell, and chooses a storage for each group. {@code
 * Dispatches} chooses, for each call, between the original, a copy and a barrier. A {@code Plan}
 * holds all three, and a {@code PlanCheck} holds it against the objects of each round.
 */
package dev.hunch.internal.rewrite.plan;
