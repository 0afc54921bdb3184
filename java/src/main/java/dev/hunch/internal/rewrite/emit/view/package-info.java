/**
 * Generates the specialised copies of a body with a {@code Tx}: one to run in place, and one to run
 * ahead through an attempt's views.
 *
 * <p>The ordinary accessors have one JIT profile for all bodies, so each access would be compiled
 * with the code of every view. These copies differ from the body and its helpers only in that each
 * accessor is expanded inline, and in that the copy which runs ahead polls. They need no analysis,
 * so they serve a body with a barrier too.
 *
 * <p>What these copies throw reaches the user. So they keep their exception handlers and line
 * numbers, and are ordinary classes in the user's package, not hidden ones. Their frames are
 * renamed as an exception leaves the loop.
 *
 * <pre>
 * ViewRewriter    chooses the methods to copy, and defines each ViewClass
 * DriverEmitter   the loop around the body's code
 * ViewMethod      copies one method
 * ViewSite        expands one Accessor
 * BoundSegments   keeps off-heap segments in locals
 * PollBudget      the polls in loops and recursions
 * Bridges         constant method handles for private members and lambdas
 * Frames          restores the original names in a stack trace
 * </pre>
 */
package dev.hunch.internal.rewrite.emit.view;
