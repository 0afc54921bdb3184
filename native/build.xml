<?xml version="1.0" encoding="UTF-8"?>
<!-- The steps that java/pom.xml takes for the native module, with Maven's properties. -->
<project name="hunch-rtm">
  <property environment="environment"/>
  <property name="package" value="dev/hunch/internal/atomic/hardware"/>

  <macrodef name="run">
    <attribute name="program"/>
    <element name="arguments" implicit="true"/>
    <!-- Silent unless it fails. -->
    <sequential>
      <local name="output"/>
      <local name="status"/>
      <exec executable="@{program}" outputproperty="output" resultproperty="status">
        <arguments/>
      </exec>
      <fail message="@{program} failed:${line.separator}${output}">
        <condition><isfailure code="${status}"/></condition>
      </fail>
    </sequential>
  </macrodef>

  <!-- Sets "obstacle" to the first reason that applies. -->
  <target name="survey">
    <condition property="obstacle" value="it is for Linux on x86-64">
      <not><os name="Linux" arch="amd64"/></not>
    </condition>
    <condition property="obstacle" value="cmake is not on the PATH">
      <not><available file="cmake" filepath="${environment.PATH}"/></not>
    </condition>
    <condition property="obstacle" value="no C compiler is on the PATH">
      <not>
        <or>
          <isset property="environment.CC"/>
          <available file="cc" filepath="${environment.PATH}"/>
          <available file="gcc" filepath="${environment.PATH}"/>
          <available file="clang" filepath="${environment.PATH}"/>
        </or>
      </not>
    </condition>
    <condition property="obstacle" value="make is not on the PATH">
      <not>
        <or>
          <isset property="environment.CMAKE_GENERATOR"/>
          <available file="make" filepath="${environment.PATH}"/>
        </or>
      </not>
    </condition>
  </target>

  <target name="explain" depends="survey" if="obstacle">
    <echo message="Skipping the optional RTM module: ${obstacle}."/>
  </target>

  <target name="build" depends="explain" unless="obstacle">
    <loadfile property="jdk" srcFile="${project.build.directory}/jdk.txt">
      <filterchain>
        <linecontains><contains value=" java.home = "/></linecontains>
        <replaceregex pattern=".* java.home = "/>
        <striplinebreaks/>
      </filterchain>
    </loadfile>
    <!-- CMake refuses a cache that was made in another directory, as after a move of the project. -->
    <delete>
      <fileset dir="${native.build}" includes="CMakeCache.txt" erroronmissingdir="false">
        <not><contains text="CMAKE_CACHEFILE_DIR:INTERNAL=${native.build}"/></not>
      </fileset>
    </delete>
    <run program="cmake">
      <arg value="-S${native.sources}"/>
      <arg value="-B${native.build}"/>
      <arg value="-DJAVA_HOME=${jdk}"/>
    </run>
    <run program="cmake">
      <arg value="--build"/>
      <arg value="${native.build}"/>
      <arg line="--target hunch_rtm"/>
    </run>
    <copy file="${native.build}/libhunch_rtm.so" granularity="0"
          todir="${project.build.outputDirectory}/${package}/linux-x86_64"/>
  </target>

  <target name="test" depends="survey" unless="obstacle">
    <run program="cmake">
      <arg value="--build"/>
      <arg value="${native.build}"/>
    </run>
    <exec executable="ctest" dir="${native.build}" failonerror="true">
      <arg value="--output-on-failure"/>
    </exec>
  </target>

  <!-- Keeps the header's own declarations, and none of those that it includes. -->
  <target name="bindings">
    <property name="header" location="${native.sources}/include/hunch_rtm.h"/>
    <property name="scratch" location="${project.build.directory}/bindings"/>
    <delete dir="${scratch}"/>
    <mkdir dir="${scratch}"/>
    <run program="${jextract}">
      <arg value="--dump-includes"/>
      <arg file="${scratch}/all.txt"/>
      <arg file="${header}"/>
    </run>
    <copy file="${scratch}/all.txt" tofile="${scratch}/ours.txt">
      <filterchain>
        <linecontainsregexp>
          <regexp pattern="^--include-\w+ +(hunch_rtm_|HUNCH_RTM_(?!H\b))"/>
        </linecontainsregexp>
      </filterchain>
    </copy>
    <run program="${jextract}">
      <arg value="@${scratch}/ours.txt"/>
      <arg line="--target-package dev.hunch.internal.atomic.hardware.jextract --output"/>
      <arg file="${scratch}"/>
      <arg file="${header}"/>
    </run>
    <sync todir="${basedir}/src/main/java/${package}/jextract" overwrite="true">
      <fileset dir="${scratch}/${package}/jextract"/>
    </sync>
  </target>
</project>
