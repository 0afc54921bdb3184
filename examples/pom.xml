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

  <artifactId>hunch-examples</artifactId>
  <name>Hunch examples</name>

  <properties>
    <unbuilt.sources>**/spark/**</unbuilt.sources>
    <spark.directory>${project.build.directory}/home</spark.directory>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.hunch</groupId>
      <artifactId>hunch</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-dsparse</artifactId>
      <version>0.44.0</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <excludes>
            <exclude>${unbuilt.sources}</exclude>
          </excludes>
          <testExcludes>
            <testExclude>${unbuilt.sources}</testExclude>
          </testExcludes>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <systemPropertyVariables>
            <!-- The tests' loops are so short that the governor would keep them sequential. -->
            <hunch.governor>off</hunch.governor>
            <!-- So that Hunch.shared() runs ahead on a machine with one core too. -->
            <hunch.threads>2</hunch.threads>
          </systemPropertyVariables>
          <environmentVariables>
            <SPARK_HOME>${spark.directory}</SPARK_HOME>
            <SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP>
          </environmentVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <!-- mvn -q compile -pl examples -am -Dexample=MonteCarlo -->
      <id>run</id>
      <activation>
        <property>
          <name>example</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <executions>
              <execution>
                <id>run-example</id>
                <phase>compile</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>java</executable>
                  <commandlineArgs>-classpath %classpath dev.hunch.examples.${example}</commandlineArgs>
                  <environmentVariables>
                    <SPARK_HOME>${spark.directory}</SPARK_HOME>
                    <!-- Or Spark searches the machine's interfaces for an address. -->
                    <SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP>
                  </environmentVariables>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <id>spark</id>
      <properties>
        <unbuilt.sources>none</unbuilt.sources>
      </properties>
      <dependencies>
        <dependency>
          <groupId>org.apache.spark</groupId>
          <artifactId>spark-core_2.13</artifactId>
          <version>4.2.0</version>
        </dependency>
      </dependencies>
      <build>
        <!-- Apart, so that a build without Spark meets no class that needs it. -->
        <directory>${project.basedir}/target/spark</directory>
        <plugins>
          <plugin>
            <!-- The executors' class path: Spark, and nothing of the program. -->
            <artifactId>maven-dependency-plugin</artifactId>
            <executions>
              <execution>
                <id>install-spark</id>
                <phase>generate-resources</phase>
                <goals>
                  <goal>copy-dependencies</goal>
                </goals>
                <configuration>
                  <includeScope>runtime</includeScope>
                  <excludeGroupIds>dev.hunch,org.ejml</excludeGroupIds>
                  <outputDirectory>${spark.directory}/jars</outputDirectory>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
