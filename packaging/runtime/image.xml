<?xml version="1.0" encoding="UTF-8"?>
<!--
  Run by archives.xml. Links the jar into a Java runtime as one module, and trains that runtime's start-up cache.
  Java checks the path and the time of a jar before it uses a cache, and neither survives an unpacking. Of a
  runtime's own modules it checks only the size.
-->
<project name="image" default="cache" xmlns:if="ant:if">
  <import file="conscrypt.xml"/>
  <property name="work" location="${build}/image"/>
  <property name="classes" location="${work}/classes"/>
  <property name="training" value="dev.stack/dev.stack.cli.startup.Training"/>
  <condition property="aot">
    <javaversion atleast="25"/>
  </condition>
  <condition property="cache" value="${tree}/lib/stack.aot" else="${tree}/lib/stack.jsa">
    <isset property="aot"/>
  </condition>

  <macrodef name="jdk">
    <attribute name="tool"/>
    <element name="arguments" implicit="true"/>
    <sequential>
      <exec executable="${java.home}/bin/@{tool}" dir="${work}" failonerror="true">
        <arguments/>
      </exec>
    </sequential>
  </macrodef>

  <!-- With the launcher's options, and without the builder's environment, none of which belongs in the cache. -->
  <macrodef name="runtime">
    <element name="arguments" implicit="true"/>
    <sequential>
      <local name="status"/>
      <local name="log"/>
      <exec executable="${tree}/runtime/bin/java" dir="${work}" newenvironment="true" outputproperty="log" resultproperty="status">
        <env key="LC_ALL" value="C.UTF-8"/>
        <arg value="@${tree}/lib/jvm.options"/>
        <arg value="-XX:+UseSerialGC"/>
        <arguments/>
      </exec>
      <fail message="The training failed:${line.separator}${log}">
        <condition>
          <isfailure code="${status}"/>
        </condition>
      </fail>
    </sequential>
  </macrodef>

  <target name="link">
    <delete dir="${work}"/>
    <unzip src="${build}/stack.jar" dest="${classes}">
      <patternset excludes="META-INF/versions/**,META-INF/maven/**"/>
    </unzip>
    <add-conscrypt-classes if:set="conscrypt"/>
    <jdk tool="java" if:set="aot">
      <arg file="${packaging}/runtime/UpgradeClasses.java"/>
      <arg value="classes"/>
    </jdk>
    <jdk tool="java">
      <arg file="${packaging}/runtime/DescribeModule.java"/>
      <arg line="classes module-info.java"/>
    </jdk>
    <jdk tool="javac">
      <arg line="--patch-module dev.stack=classes --module-version ${stack.build} -nowarn -d classes module-info.java"/>
    </jdk>
    <jdk tool="jlink">
      <arg line="--module-path classes --add-modules dev.stack"/>
      <arg line="--strip-java-debug-attributes --no-header-files --no-man-pages --output"/>
      <arg file="${tree}/runtime"/>
    </jdk>
    <mkdir dir="${work}/project"/>
  </target>

  <target name="aot-cache" if="aot">
    <runtime>
      <!-- Cached adapters are machine code for the builder's processor, and crash on one with fewer instructions. -->
      <arg value="-XX:-AOTAdapterCaching"/>
      <!-- Method profiles serve the optimising compiler, which is off. -->
      <arg value="-XX:-AOTRecordTraining"/>
      <arg line="-XX:AOTCacheOutput=stack.aot -m ${training} project"/>
    </runtime>
    <move file="${work}/stack.aot" tofile="${cache}"/>
  </target>

  <target name="class-data" unless="aot">
    <runtime>
      <arg line="-XX:DumpLoadedClassList=loaded -m ${training} project"/>
    </runtime>
    <!-- As in class-data.sh: resolving picocli's constants would leave picocli out. -->
    <replaceregexp file="${work}/loaded" match="^@cp picocli/.*\n" replace="" flags="gm"/>
    <runtime>
      <arg line="-Xshare:dump -XX:SharedClassListFile=loaded -XX:SharedArchiveFile=stack.jsa -m ${training}"/>
    </runtime>
    <move file="${work}/stack.jsa" tofile="${cache}"/>
  </target>

  <target name="cache" depends="link,install-conscrypt,aot-cache,class-data">
    <exec executable="cksum" input="${cache}" output="${cache}.cksum" osfamily="unix" failonerror="true"/>
  </target>
</project>
