<?xml version="1.0" encoding="UTF-8"?>
<!-- Adds the libraries and the examples to the page. It touches no file that is up to date, so
     that the jar is not packed again, and it never fails the build for want of npm. -->
<project name="bundle" default="bundle">
  <!-- A copy of the lock file, made once its libraries are in place. -->
  <property name="installed" value="${work}/npm/installed.json"/>
  <condition property="current">
    <filesmatch file1="package-lock.json" file2="${installed}"/>
  </condition>

  <target name="bundle" depends="install, warn, libraries, examples"/>

  <target name="install" unless="current">
    <delete file="${installed}"/>
    <delete dir="${page}/lib"/>
    <copy todir="${work}/npm" overwrite="true">
      <fileset dir="." includes="package.json package-lock.json"/>
    </copy>
    <condition property="ending" value=".cmd" else="">
      <os family="windows"/>
    </condition>
    <exec executable="${npm}${ending}" dir="${work}/npm" timeout="180000"
          failifexecutionfails="false" resultproperty="status">
      <arg line="ci --omit=dev --ignore-scripts --prefer-offline --fetch-retries=0"/>
      <arg line="--no-audit --no-fund --no-update-notifier --loglevel=error"/>
    </exec>
    <condition property="current">
      <equals arg1="${status}" arg2="0"/>
    </condition>
  </target>

  <target name="warn" unless="current">
    <echo level="warning">npm is missing or failed, so the web page will show no score and no waveform.</echo>
  </target>

  <target name="libraries" if="current">
    <copy todir="${page}/lib">
      <fileset dir="${work}/npm/node_modules">
        <include name="verovio/dist/verovio.mjs"/>
        <include name="verovio/dist/verovio-module.mjs"/>
        <include name="verovio/README.md"/>
        <include name="wavesurfer.js/dist/wavesurfer.esm.js"/>
        <include name="mediabunny/dist/bundles/mediabunny.min.mjs"/>
        <include name="wavesurfer.js/LICENSE"/>
        <include name="mediabunny/LICENSE"/>
      </fileset>
    </copy>
    <copy file="package-lock.json" tofile="${installed}"/>
  </target>

  <target name="examples">
    <fileset id="examples" dir="../examples" erroronmissingdir="false"
             includes="*.ogg *.opus *.mp3 *.flac *.wav"/>
    <pathconvert property="names" refid="examples" pathsep="${line.separator}">
      <flattenmapper/>
    </pathconvert>
    <echo file="${work}/index.txt" encoding="UTF-8" message="${names}"/>
    <copy todir="${page}/examples">
      <fileset refid="examples"/>
      <fileset file="${work}/index.txt">
        <different targetdir="${page}/examples" ignorefiletimes="true"/>
      </fileset>
    </copy>
  </target>
</project>
