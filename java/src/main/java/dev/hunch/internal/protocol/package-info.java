/**
 * The ordered protocols: how a chunk that ran ahead is kept apart from memory, and how it is found
 * right or wrong. They share one scheduler, which knows them only as {@link
 * dev.hunch.internal.protocol.Protocol}.
 *
 * <p>{@code Protocols} makes one for each run. It hands out a {@code Journal} for a chunk that runs
 * ahead and {@code HeadViews} for one that runs in place, and may call back on the {@code
 * Scheduler}. {@code Aliases} groups the arrays that overlap ({@code AliasGroup}, {@code Member})
 * for both families. Indentation below means "builds on".
 *
 * <pre>
 * By value: buffer, then compare with memory
 *   ValueProtocol            auto, page-table     ValueJournal, ForkJournal, StampingViews
 *                            per array            Strategy, Binding, learned by Habit and Habits
 *
 * By owner: claim a word, then write in place. Arrays not owned are left to a ValueProtocol.
 *   OwnerProtocol            address-owner        OwnerJournal, OwnerHeadViews, OwnedView
 *                            which arrays         Treaty, Territory
 *                            which words          OwnerTable, Claimant, UndoList
 *     AdaptiveProtocol       adaptive             AdaptiveJournal, CostModel
 *
 * For the chunks of a rewritten copy, each a ChunkProtocol in a package of its own
 *   timestamp, invalidation, signature, versions; with Signature
 * </pre>
 *
 * <p>"The head" is whichever thread runs or commits the oldest chunk. The role passes through a
 * volatile write, so a field that only the head touches is plain.
 */
package dev.hunch.internal.protocol;
