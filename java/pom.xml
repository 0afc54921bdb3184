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
    <skipTests>false</skipTests>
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
              </compilerArgs>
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
          <useModulePath>false</useModulePath>
          <reuseForks>false</reuseForks>
          <!-- The emulator forks for each transaction, which a small heap makes cheap. -->
          <argLine>--enable-native-access=ALL-UNNAMED -Xmx128m -XX:+UseSerialGC ${test.jvmArgs}</argLine>
          <systemPropertyVariables>
            <native.build>${native.build}</native.build>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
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
        <jcstress.version>0.16</jcstress.version>
        <jcstress.args>-iters 1 -time 500 -f 1 -fsm 1 -sc false -jvmArgs -Xmx256m</jcstress.args>
        <jcstress.classes>${project.build.directory}/jcstress/classes</jcstress.classes>
      </properties>
      <dependencies>
        <dependency>
          <groupId>org.openjdk.jcstress</groupId>
          <artifactId>jcstress-core</artifactId>
          <version>${jcstress.version}</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <executions>
              <execution>
                <id>compile-jcstress</id>
                <goals>
                  <goal>testCompile</goal>
                </goals>
                <configuration>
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
