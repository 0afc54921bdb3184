/**
 * Describes what a body may touch, and checks whether that lets a round of one call run in
 * parallel.
 *
 * <p>The analysis describes a body once, as a {@link
 * dev.hunch.internal.rewrite.footprint.Footprint}. That names objects by paths and indices by
 * terms, so it holds no object and serves every call. Before each parallel round, the caller
 * follows the paths and evaluates the terms, to answer three questions:
 *
 * <ul>
 *   <li>Does a virtual call reach an object of a new class? If so, the body is analysed again.
 *   <li>May one iteration write a cell that another touches? Object identity and addresses decide.
 *       If so, the loop needs a copy.
 *   <li>May an iteration throw, or end the loop? If so, a partition that runs ahead first saves the
 *       cells that it will write.
 * </ul>
 *
 * <p>Each part of the description has a counterpart for one round:
 *
 * <pre>
 * In a footprint   In a round
 * Path             Members: the objects, each with the iteration that reaches it
 * Term, Counter    TermNode: the range of the value, as Bounds and a Residue
 * Access           Extent: the cells that each iteration may touch
 * Access.Target    TargetNode: the members and extents of its accesses
 * </pre>
 *
 * <p>These classes make the checks. Two accesses <i>meet</i> if they may touch the same cell.
 *
 * <pre>
 * CallCheck             answers the three questions
 * Evaluator             evaluates the paths and terms
 * Dependences           finds accesses that meet in different iterations
 * Overlaps              finds accesses that meet at all, for a plan
 * Owners                the iteration that writes each object
 * DistinctObjects       caches that two lists of objects are disjoint
 * DistinctMemories      checks that each owned cell has only one index
 * FileAliases           finds two mappings of the same part of a file
 * Segments, Fields      facts about segments and fields
 * ReadOnlyCollections   the JDK's collections that threads may read at once
 * </pre>
 */
package dev.hunch.internal.rewrite.footprint;
