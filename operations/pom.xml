<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.stack</groupId>
    <artifactId>stack</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>operations</artifactId>
  <description>What commands ask beside a plan, such as import, usage and doctor.</description>

  <dependencies>
    <dependency>
      <groupId>dev.stack</groupId>
      <artifactId>providers-cloudflare</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.cel</groupId>
      <artifactId>runtime</artifactId>
    </dependency>
  </dependencies>
</project>
