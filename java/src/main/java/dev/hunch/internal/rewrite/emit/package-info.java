/**
 * Writes the copy that a {@link dev.hunch.internal.rewrite.plan.Plan} describes.
 *
 * <p>Each copied method becomes a static one in a hidden nestmate of its class, a {@code
 * NestClass}, and takes the chunk's buffer as one more argument. {@code MethodRewriter} writes it.
 * Each instruction that must change becomes a call of a small {@code Routine} of its own, which the
 * JIT profiles apart and inlines: see {@code CellSite}, {@code BulkSite}, {@code AppendSite} and
 * {@code TypeSwitch}. {@code EntryPoints} adds the loops that run, validate and commit a chunk.
 *
 * <p>A copy has no exception handlers, and none of its frames is ever seen: whatever it throws, the
 * caller runs that iteration again in the unchanged body.
 */
package dev.hunch.internal.rewrite.emit;
