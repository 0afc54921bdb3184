/**
 * The ordered protocols: how a chunk that ran ahead is kept apart from memory, and how it is found
 * right or wrong.
 *
 * <p>A rewritten copy serves each value of {@code hunch.protocol}. Those that find conflicts in
 * their own way are a {@link dev.hunch.internal.buffer.chunk.ChunkProtocol}, in a package of their
 * own. The three of MUTLS have no state: they choose among the buffers that a copy has.
 *
 * <pre>
 * timestamp, invalidation, signature   the packages of those names, with Signature
 * version-copy                         versions
 * page-table                           buffer/chunk/PageBuffer, chosen by rewrite/plan/StorageChoice
 * address-owner                        run/owned
 * adaptive                             both, and the read-only variant; chosen by run/plain/PlainRun
 * </pre>
 *
 * <p>The rest serves code that runs through views, and validates by value. {@code ValueProtocol}
 * hands out a {@code Journal} for a chunk that runs ahead and {@code HeadViews} for one that runs
 * in place. {@code Aliases} groups the arrays that overlap ({@code AliasGroup}, {@code
 * TrackedArray}), and a {@code AccessProfile} learns a {@code Strategy} for each. There "the head"
 * is whichever thread runs or commits the oldest chunk. The role passes through a volatile write,
 * so a field that only the head touches is plain.
 */
package dev.hunch.internal.protocol;
