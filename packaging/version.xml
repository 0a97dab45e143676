<?xml version="1.0" encoding="UTF-8"?>
<!--
  Run by cli/pom.xml. Writes stack.build, which the program prints, and stack.version, which names the files.

    git describe          stack.build          stack.version
    v1.2.3                1.2.3                1.2.3
    v1.2.3-5-g1a2b3c4     1.2.3+5.g1a2b3c4     1.2.3
    1a2b3c4-dirty         POM+g1a2b3c4.dirty   POM, the version in the poms
    no repository         POM+unknown          POM
-->
<project name="version" default="write" xmlns:if="ant:if">
  <dirname property="packaging" file="${ant.file.version}"/>

  <target name="describe" unless="stack.describe">
    <!-- Without this check, git would describe a repository that the sources were unpacked into. -->
    <available property="is.clone" file="${packaging}/../.git"/>
    <exec if:set="is.clone" executable="git" dir="${packaging}" outputproperty="from.git" errorproperty="ignored" failifexecutionfails="false">
      <arg line="describe --tags --always --dirty --match v[0-9]*.[0-9]*.[0-9]*"/>
    </exec>
    <property name="from.git" value=""/>
    <!-- git archive fills this file in, as for the copy of an action that GitHub downloads. So does install.sh. -->
    <loadfile property="from.archive" srcfile="${packaging}/describe.txt"/>
    <property name="stack.describe" value="${from.git} ${from.archive}"/>
  </target>

  <target name="write" depends="describe">
    <concat destfile="${into}" overwrite="true">
      <string value="${stack.describe}"/>
      <filterchain>
        <tokenfilter>
          <filetokenizer/>
          <replaceregex pattern="^\s*(\S*).*" replace="\1" flags="s"/>
          <replaceregex pattern="^(?!v\d|[0-9a-f]{7}).*" replace="v${pom}+unknown"/>
          <replaceregex pattern="^([0-9a-f]{7})" replace="v${pom}+g\1"/>
          <replaceregex pattern="-(\d+)-(g[0-9a-f]+)(?=-dirty$|$)" replace="+\1.\2"/>
          <replaceregex pattern="(\+.*)-dirty$" replace="\1.dirty"/>
          <replaceregex pattern="-dirty$" replace="+dirty"/>
          <replaceregex pattern="^v(([^+]*).*)" replace="stack.build=\1${line.separator}stack.version=\2"/>
        </tokenfilter>
      </filterchain>
    </concat>
  </target>
</project>
