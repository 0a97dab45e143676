<?xml version="1.0" encoding="UTF-8"?>
<!--
  Imported by image.xml. Lets Conscrypt, which wraps BoringSSL, make elliptic-curve keys and check ECDSA signatures in the
  runtime for Linux. Java 25 first computes a table for the curve P-256, which takes a quarter of a short run's processor
  time. TLS itself and the checks of a certificate stay Java's, and Java does it all where the library cannot be loaded.
-->
<project name="conscrypt">
  <property name="conscrypt.jar" location="${org.conscrypt:conscrypt-openjdk-uber:jar}"/>
  <condition property="conscrypt.arch" value="x86_64">
    <os name="Linux" arch="amd64"/>
  </condition>
  <condition property="conscrypt.arch" value="aarch_64">
    <os name="Linux" arch="aarch64"/>
  </condition>
  <condition property="conscrypt">
    <and>
      <isset property="conscrypt.arch"/>
      <javaversion atleast="25"/>
    </and>
  </condition>

  <macrodef name="add-conscrypt-classes">
    <sequential>
      <unzip src="${conscrypt.jar}" dest="${classes}">
        <patternset includes="org/conscrypt/**/*.class,org/conscrypt/*.properties"/>
      </unzip>
      <!-- Java passes over a service that fails to load, but not over a class that java.security names. -->
      <echo file="${classes}/META-INF/services/java.security.Provider" message="org.conscrypt.OpenSSLProvider"/>
    </sequential>
  </macrodef>

  <target name="install-conscrypt" if="conscrypt">
    <!-- Among the classes, it would be copied to a temporary file at each start. -->
    <unzip src="${conscrypt.jar}" dest="${tree}/runtime/lib">
      <patternset includes="META-INF/native/*-linux-${conscrypt.arch}.so"/>
      <flattenmapper/>
    </unzip>
    <property name="security" location="${tree}/runtime/conf/security/java.security"/>
    <!-- After Java's own providers, in the place of the one for Kerberos, which the runtime does not hold. -->
    <replace file="${security}" token="=SunJGSS" value="=Conscrypt" failOnNoReplacements="true"/>
    <echo file="${security}" append="true">
jdk.security.provider.preferred=KeyPairGenerator.EC:Conscrypt, \
    Signature.SHA256withECDSA:Conscrypt, Signature.SHA384withECDSA:Conscrypt
</echo>
    <echo file="${tree}/lib/jvm.options" append="true">
# For Conscrypt.
--enable-native-access=dev.stack
</echo>
  </target>
</project>
