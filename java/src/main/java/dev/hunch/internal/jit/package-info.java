/**
 * Collects the techniques that depend on how HotSpot compiles. Check each of them on a new JDK.
 *
 * <pre>
 * a separate JIT profile for each use of a class  ClassCopies
 * the same, for each kind of segment              PerSegmentClass
 * keeping a large method from staying in C1       C1Bypass
 * checking for free stack with a few stores       WideFrame
 * a call that the JIT resolves by class           ClassSwitch
 * whether this JVM has C2                         Jit
 * </pre>
 */
package dev.hunch.internal.jit;
