/**
 * Loads and calls the native module that runs transactions on Intel's RTM.
 *
 * <p>The module, in {@code native/} at the root of the repository, is small. It begins, ends and
 * aborts a transaction, commits a log of cells in one transaction, and counts the outcomes. Every
 * decision to retry or to fall back is made in Java. It serves {@code atomic.algorithm} for blocks
 * and {@code run.hardware} for loops.
 *
 * <pre>
 * whether and how hardware is used    Hardware, Unavailable
 * loading the module                  NativeModule
 * a descriptor's native memory        RtmContext, RtmContexts
 * committing a block in one call      NativeLog, HeldArenas, Binding
 * the calls                           Downcalls, JniCalls
 * how a transaction ended             Outcome
 * retries, dry runs and falling back  RetryPolicy
 * </pre>
 *
 * <p>A commit can go through a downcall or through JNI. Both keep up to four arenas open while
 * native code uses addresses in them. A transaction around Java code always begins and ends in
 * critical downcalls, since the return from JNI can abort it.
 *
 * <p>Java code aborts a transaction until the JVM has linked and compiled it, and each abort undoes
 * the JVM's progress. So after an abort that cold code could explain, the same code has <i>dry
 * runs</i> outside any transaction, for up to ten seconds. A loop has them on the caller, and a
 * block under the sequence lock.
 *
 * <p>The subpackage {@code jextract} is generated from {@code hunch_rtm.h}, by {@code mvn
 * generate-sources -pl java -Pjextract}. Its classes call restricted methods as they initialise, so
 * nothing may touch them before native access is known to be enabled.
 *
 * <h2>Tests</h2>
 *
 * <p>Few processors have RTM, so {@code native/test} has an emulator. It handles {@code SIGILL} in
 * a copy of the module whose RTM instructions are patched to raise it, so its tests run on every
 * x86-64 processor. At {@code XBEGIN} it forks, and the child tries the transaction first; if the
 * child aborts, the parent takes the fallback path with its memory untouched. {@code EmulatedRtmIT}
 * and {@code EmulatedLoopsIT} run under it. {@code WarmTransactionIT} single-steps transactions, to
 * show that a warm one has no system call, JVM call or {@code VZEROUPPER}. {@code RealRtmIT} and
 * the C test {@code hardware} need real RTM.
 *
 * <p>The emulator does not isolate threads, so SPIN checks concurrency, on the models in {@code
 * native/model}. {@code hybrid.pml} shows that hardware and software blocks are serializable and
 * opaque together, and {@code ordered.pml} that chunks give the sequential result. Each file lists
 * flaws that {@code HybridModelTest} or {@code OrderedModelTest} plants and must find. The models
 * have sequentially consistent memory, and leave out serial runs, nesting and {@code TxHeap}.
 */
package dev.hunch.internal.atomic.hardware;
