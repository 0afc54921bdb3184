/**
 * What one {@code Hunch} owns: its workers, its buffers, and a profile of each body.
 *
 * <p>A body's life has three stages. At first it runs unchanged and in order, and its time is
 * counted. Once it has run for long enough, a background thread <i>prepares</i> it: it analyses the
 * body and, if that has a {@code Tx}, specialises it. After that the body may run ahead, and
 * further copies are made in the background as rounds ask for them. A caller waits for that thread
 * only under the settings of {@code Settings.preparesAtOnce}.
 *
 * <p>The first body of a JVM is prepared after a tenth of a second, and later ones sooner. A
 * region, or a loop through views with long iterations, waits ten times as long: its caller has to
 * run the copies while they are still cold.
 *
 * <pre>
 * Engine            the settings, workers, workspaces and profiles of one instance
 * RunningLoops      the loops in progress, for close(); Progress counts the iterations of one
 * AnalysisThread    the background thread
 * Hotness           the time that makes a body worth preparing
 * Profiles          finds the profile of a body's class
 * BodyProfile       a body's analysis, copies and governor; it holds the next four
 * CopyProfile       what was learned from rounds of its copies
 * TrackingProfile   what was learned from runs through views, with an ArrayHistory for reports
 * HardwareProfile   what was learned from its hardware transactions
 * BlockEffects      its copy as an atomic block, and whether it may run more than once
 * Workspace         the buffers of one run; Workspaces lends them, and sets their limit
 * </pre>
 */
package dev.hunch.internal.engine;
