<?xml version="1.0" encoding="UTF-8"?>
<!-- Run by archives.xml. Packs the package with the command, and the one with this platform's runtime. -->
<project name="npm" default="packages">
  <property name="work" location="${build}/npm"/>
  <condition property="npm.os" value="darwin" else="linux">
    <os family="mac"/>
  </condition>
  <condition property="npm.cpu" value="arm64">
    <os arch="aarch64"/>
  </condition>
  <condition property="npm.cpu" value="x64">
    <matches string="${platform}" pattern="^(linux-amd64|macos-x86_64)$"/>
  </condition>
  <condition property="supported">
    <and>
      <os family="unix"/>
      <isset property="npm.cpu"/>
    </and>
  </condition>

  <macrodef name="command">
    <attribute name="as"/>
    <sequential>
      <tar destfile="${dist}/@{as}" compression="gzip">
        <tarfileset file="${work}/command.json" fullpath="package/package.json"/>
        <tarfileset file="${packaging}/npm/stack.js" prefix="package/bin" filemode="755"/>
        <tarfileset dir="${tree}" prefix="package" includes="README.md,LICENSE*,docs/stack.schema.json"/>
      </tar>
    </sequential>
  </macrodef>

  <target name="packages" if="supported">
    <copy todir="${work}" overwrite="true">
      <fileset dir="${packaging}/npm" includes="*.json"/>
      <filterchain>
        <expandproperties/>
      </filterchain>
    </copy>
    <command as="npm-registry-${name}.tar.gz"/>
    <!-- For an install from files. npm leaves a dependency that no registry has out of the lock file, and npm ci then fails. -->
    <replaceregexp file="${work}/command.json" match='"optionalDependencies": \{[^}]*\}' replace='"private": true'/>
    <command as="${name}-npm.tgz"/>
    <tar destfile="${dist}/${name}-npm-${npm.os}-${npm.cpu}.tgz" compression="gzip" longfile="posix">
      <tarfileset file="${work}/platform.json" fullpath="package/package.json"/>
      <tarfileset dir="${tree}" prefix="package" includes="${programs}" filemode="755"/>
      <tarfileset dir="${tree}" prefix="package" includes="LICENSE*,lib/**,runtime/**" excludes="${programs}"/>
    </tar>
  </target>
</project>
