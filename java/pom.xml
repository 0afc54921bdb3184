<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.hunch</groupId>
    <artifactId>hunch-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>hunch</artifactId>
  <name>Hunch</name>
  <description>Thread-level speculation: a sequential loop on several cores, bit for bit.</description>

  <properties>
    <native.sources>${project.basedir}/../native</native.sources>
    <native.build>${project.build.directory}/native</native.build>
    <javadoc.build>${project.build.directory}/apidocs</javadoc.build>
    <consumer.build>${project.build.directory}/it</consumer.build>
    <skipTests>false</skipTests>
    <jcstress.version>0.16</jcstress.version>
    <jcstress.classes>${project.build.directory}/jcstress/classes</jcstress.classes>
    <jcstress.skip>${skipTests}</jcstress.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <version>1.9.3</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jcstress</groupId>
      <artifactId>jcstress-core</artifactId>
      <version>${jcstress.version}</version>
      <scope>test</scope>
    </dependency>
    <!-- Tests compile loop bodies with these, whose bytecode differs from javac's. -->
    <dependency>
      <groupId>org.eclipse.jdt</groupId>
      <artifactId>ecj</artifactId>
      <version>3.46.100</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.jetbrains.kotlin</groupId>
      <artifactId>kotlin-compiler-embeddable</artifactId>
      <version>2.4.21</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.scala-lang</groupId>
      <artifactId>scala3-compiler_3</artifactId>
      <version>3.3.9</version>
      <scope>test</scope>
    </dependency>
    <!-- A test packs an executable jar with this. -->
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-loader</artifactId>
      <version>4.2.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <compilerArgs combine.children="append">
                <!-- Not in module-info, where it would warn in every user's build. -->
                <arg>--add-reads=dev.hunch=jdk.incubator.vector</arg>
                <!-- What jextract generates does not suppress this warning. -->
                <arg>-Xlint:-restricted</arg>
                <!-- A new JVM takes milliseconds to link each concatenation of the usual kind. -->
                <arg>-XDstringConcat=inline</arg>
              </compilerArgs>
            </configuration>
          </execution>
          <execution>
            <!-- Always compiled, so that they keep up with the code; -Pjcstress runs them. -->
            <id>compile-jcstress</id>
            <phase>pre-integration-test</phase>
            <goals>
              <goal>testCompile</goal>
            </goals>
            <configuration>
              <skip>${jcstress.skip}</skip>
              <useModulePath>false</useModulePath>
              <compileSourceRoots>${project.basedir}/src/jcstress/java</compileSourceRoots>
              <outputDirectory>${jcstress.classes}</outputDirectory>
              <generatedTestSourcesDirectory>${project.build.directory}/generated-jcstress</generatedTestSourcesDirectory>
              <compilerArgs combine.children="append">
                <arg>${errorprone.test}</arg>
              </compilerArgs>
              <annotationProcessorPaths combine.children="append">
                <path>
                  <groupId>org.openjdk.jcstress</groupId>
                  <artifactId>jcstress-core</artifactId>
                  <version>${jcstress.version}</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
          </execution>
        </executions>
      </plugin>

      <!-- The native module: find the chosen JDK, for its jni.h; then build, pack and test. -->
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>describe-jdk</id>
            <phase>initialize</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <executable>java</executable>
              <commandlineArgs>-XshowSettings:properties -version</commandlineArgs>
              <outputFile>${project.build.directory}/jdk.txt</outputFile>
            </configuration>
          </execution>
          <execution>
            <!-- The Javadoc plugin reads module-info with Maven's own JDK, which may be older than 25. -->
            <id>javadoc</id>
            <phase>pre-integration-test</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <executable>javadoc</executable>
              <classpathScope>compile</classpathScope>
              <arguments>
                <argument>-J-Duser.language=en</argument>
                <argument>--module=dev.hunch</argument>
                <argument>--source-path=${project.build.sourceDirectory}</argument>
                <argument>--module-path</argument>
                <modulepath/>
                <!-- "missing" would ask for a @param and a @return that repeat each summary. -->
                <argument>-Xdoclint:all,-missing</argument>
                <argument>-Werror</argument>
                <argument>-quiet</argument>
                <argument>-notimestamp</argument>
                <argument>--no-fonts</argument>
                <argument>-d</argument>
                <argument>${javadoc.build}</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <id>build-native</id>
            <phase>generate-resources</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <ant antfile="${native.sources}/build.xml" target="build"/>
              </target>
            </configuration>
          </execution>
          <execution>
            <id>test-native</id>
            <phase>integration-test</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <skip>${skipTests}</skip>
              <target>
                <ant antfile="${native.sources}/build.xml" target="test"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>

      <!-- The jars. These steps come after "package", which is all that bench/run asks for. -->
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <id>javadoc</id>
            <phase>pre-integration-test</phase>
            <goals>
              <goal>jar</goal>
            </goals>
            <configuration>
              <classesDirectory>${javadoc.build}</classesDirectory>
              <classifier>javadoc</classifier>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
        <version>3.3.1</version>
        <executions>
          <execution>
            <phase>pre-integration-test</phase>
            <goals>
              <goal>jar-no-fork</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <!-- The jar plugin that can pack this module is too old to know outputTimestamp. -->
        <groupId>io.github.zlika</groupId>
        <artifactId>reproducible-build-maven-plugin</artifactId>
        <version>0.17</version>
        <executions>
          <execution>
            <phase>pre-integration-test</phase>
            <goals>
              <goal>strip-jar</goal>
            </goals>
            <configuration>
              <zipDateTime>${project.build.outputTimestamp}</zipDateTime>
              <zipDateTimeFormatPattern>yyyy-MM-dd'T'HH:mm:ss'Z'</zipDateTimeFormatPattern>
              <fixZipExternalFileAttributes>true</fixZipExternalFileAttributes>
            </configuration>
          </execution>
        </executions>
      </plugin>

      <plugin>
        <!-- Builds src/it/consumer, for ConsumerIT to run, against a repository under target. -->
        <artifactId>maven-invoker-plugin</artifactId>
        <version>3.9.1</version>
        <executions>
          <execution>
            <phase>pre-integration-test</phase>
            <goals>
              <goal>install</goal>
              <goal>run</goal>
            </goals>
          </execution>
        </executions>
        <configuration>
          <skipInstallation>${skipTests}</skipInstallation>
          <skipInvocation>${skipTests}</skipInvocation>
          <localRepositoryPath>${consumer.build}/repository</localRepositoryPath>
          <cloneProjectsTo>${consumer.build}/projects</cloneProjectsTo>
          <settingsFile>src/it/settings.xml</settingsFile>
          <mergeUserSettings>true</mergeUserSettings>
          <mavenOpts>-XX:TieredStopAtLevel=1</mavenOpts>
          <streamLogsOnFailures>true</streamLogsOnFailures>
          <goals>
            <goal>compile</goal>
          </goals>
        </configuration>
      </plugin>
      <plugin>
        <!-- Runs each *IT against the jar, in a JVM of its own that has native access. -->
        <artifactId>maven-failsafe-plugin</artifactId>
        <version>3.6.1</version>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
        <configuration>
          <!-- Failsafe ignores skipTests, but the steps that set its tests up obey it. -->
          <skipITs>${skipTests}</skipITs>
          <useModulePath>false</useModulePath>
          <reuseForks>false</reuseForks>
          <!-- The emulator forks for each transaction, which a small heap makes cheap. -->
          <argLine>--enable-native-access=ALL-UNNAMED -Xmx128m -XX:+UseSerialGC ${test.timeouts} ${test.jvmArgs}</argLine>
          <systemPropertyVariables>
            <native.build>${native.build}</native.build>
            <consumer.build>${consumer.build}</consumer.build>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <!-- A soak takes as long as it is told to. -->
      <id>soak</id>
      <activation>
        <property>
          <name>soak.minutes</name>
        </property>
      </activation>
      <properties>
        <test.timeouts>-Djunit.jupiter.execution.timeout.mode=disabled</test.timeouts>
        <test.forkSeconds>0</test.forkSeconds>
      </properties>
    </profile>
    <profile>
      <!-- So does a long check of histories. -->
      <id>histories</id>
      <activation>
        <property>
          <name>soak.histories</name>
        </property>
      </activation>
      <properties>
        <test.timeouts>-Djunit.jupiter.execution.timeout.mode=disabled</test.timeouts>
        <test.forkSeconds>0</test.forkSeconds>
      </properties>
    </profile>
    <profile>
      <!-- mvn verify -pl java -DskipTests -Dapi.baseline=/path/to/earlier/hunch.jar -->
      <id>api-check</id>
      <activation>
        <property>
          <name>api.baseline</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <groupId>com.github.siom79.japicmp</groupId>
            <artifactId>japicmp-maven-plugin</artifactId>
            <version>0.27.0</version>
            <executions>
              <execution>
                <phase>package</phase>
                <goals>
                  <goal>cmp</goal>
                </goals>
              </execution>
            </executions>
            <configuration>
              <oldVersion>
                <file>
                  <path>${api.baseline}</path>
                </file>
              </oldVersion>
              <parameter>
                <excludes>
                  <exclude>dev.hunch.internal</exclude>
                </excludes>
                <!-- Members inherited from a package-private class are there as synthetic bridges. -->
                <includeSynthetic>true</includeSynthetic>
                <onlyModified>true</onlyModified>
                <ignoreMissingOldVersion>false</ignoreMissingOldVersion>
                <breakBuildOnBinaryIncompatibleModifications>true</breakBuildOnBinaryIncompatibleModifications>
                <breakBuildOnSourceIncompatibleModifications>true</breakBuildOnSourceIncompatibleModifications>
              </parameter>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <!-- mvn generate-sources -pl java -Pjextract; add -Djextract=FILE if it is not on the PATH -->
      <id>jextract</id>
      <properties>
        <jextract>jextract</jextract>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <executions>
              <execution>
                <id>regenerate-bindings</id>
                <phase>generate-sources</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target>
                    <ant antfile="${native.sources}/build.xml" target="bindings"/>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <!-- mvn verify -pl java -Pjcstress -DskipTests; for longer, add -Djcstress.args="-m default" -->
      <id>jcstress</id>
      <properties>
        <jcstress.skip>false</jcstress.skip>
        <jcstress.args>-iters 1 -time 500 -f 1 -fsm 1 -sc false -jvmArgs -Xmx256m</jcstress.args>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-dependency-plugin</artifactId>
            <executions>
              <execution>
                <id>locate-jcstress</id>
                <phase>verify</phase>
                <goals>
                  <goal>build-classpath</goal>
                </goals>
                <configuration>
                  <outputProperty>jcstress.libraries</outputProperty>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <executions>
              <execution>
                <id>run-jcstress</id>
                <phase>verify</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>java</executable>
                  <workingDirectory>${project.build.directory}/jcstress</workingDirectory>
                  <!-- No affinity, or the pool's worker would inherit the caller's one core. -->
                  <commandlineArgs>-cp "${jcstress.classes}${path.separator}${project.build.outputDirectory}${path.separator}${jcstress.libraries}" org.openjdk.jcstress.Main -v -af NONE -strideSize 16 -strideCount 4 ${jcstress.args}</commandlineArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
