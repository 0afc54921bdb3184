/**
 * Finds and parses the bytecode of the user's classes.
 *
 * <p>The JVM does not give out the bytecode of a running class, so it is read from the class file.
 * A copy is right only if that file is what the JVM runs. Unless {@code hunch.specialize=on}, a
 * file is therefore refused if an agent, an unknown class loader or a later build may have made the
 * two differ. Whatever cannot be read is reported by throwing {@code Declined}.
 *
 * <pre>
 * BodyCode          the method in which a body begins
 * ClassFiles        parses classes, and resolves their methods and fields
 * CodeSources       the directory or jar that a class was defined from
 * MethodCode        one method's bytecode; a Place is one instruction of it
 * SyntheticMethod   a generated method that is treated as the user's
 *
 * Lambdas           the methods that may implement a lambda
 * LambdaAdapter     the conversions that a lambda's class makes
 * LambdaFactories   lets a copy create the same lambdas as its original
 *
 * ClassFileCheck    whether a class file matches the running class
 * FileChanges       whether a file has changed since the JVM started
 * Agents            whether an agent is present; AgentWatch caches the answer
 * Launch            the JVM's start time and options
 *
 * Initialisation    whether a class has finished its static initialiser
 * Lookups           private access to the user's classes
 * </pre>
 */
package dev.hunch.internal.rewrite.read;
