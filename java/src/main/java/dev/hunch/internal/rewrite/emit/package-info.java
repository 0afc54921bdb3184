/**
 * Generates the copy of a loop's body that a {@link dev.hunch.internal.rewrite.plan.Plan}
 * describes, and the copy of an atomic block.
 *
 * <p>Each copied method becomes a static method of a hidden class in the user's nest, and takes the
 * chunk's or block's buffer as one more argument. Each instruction that must change becomes a call
 * of its own small <i>routine</i>, which the JIT profiles separately and inlines. A copy polls in
 * its loops and recursions, since stale data could make them endless.
 *
 * <p>A copy has no exception handlers, and the user never sees its frames. A barrier, an exception
 * and a failed guard all have the same effect: the copy throws, and the caller runs that iteration
 * or block again in the unchanged body.
 *
 * <pre>
 * Rewriter         defines all the classes of one copy, each a NestClass
 * MethodRewriter   copies one method
 * ChunkRewriter    those two for a loop, with ChunkMethod
 * BlockRewriter    those two for a block, with BlockMethod
 * EntryPoints      the loops that run, validate and commit a chunk
 * LambdaEntry      the first attempt of a block that is a lambda
 * Routine, Sites   a generated method, and the numbering of accesses and barriers
 *
 * CellSite         a buffered access of one cell; CellAddress locates the cell
 * LoggedCell       the validation and replay of that access's log entries
 * SweepSite        the store of a sweep
 * PartialSite      a reduction into partial results
 * WorkArraySite    an access of a private work array
 * OwnedSite        an access of an owned range, in place
 * ProtocolSite     an access under a forced protocol
 * BlockSite        an access in an atomic block
 * BulkSite         a copy, fill, sort or read of a range
 * AppendSite       an addition to a list or a string builder
 * TypeSwitch       a virtual call
 * Polls            the polls in loops and recursions
 * SizeGuard        the test of an allocation's size
 *
 * ClassBytes       builds a class file, and exports the packages that it links to
 * Linker           constant method handles, for what a class cannot name
 * Bits, Operands, Relocation and Types emit small sequences of bytecode
 * </pre>
 */
package dev.hunch.internal.rewrite.emit;
