@echo off
rem Runs grantfree from its unpacked archive, or from a checkout, which it builds first if the sources
rem have changed. CLASSPATH may name your own detectors.
setlocal

set "GRANTFREE_HOME=%~dp0"
set "GRANTFREE_JAVA=java"
if defined JAVA_HOME set "GRANTFREE_JAVA=%JAVA_HOME:"=%\bin\java"
"%GRANTFREE_JAVA%" --describe-module jdk.incubator.vector >nul 2>&1
if errorlevel 1 (
  echo grantfree: JDK 17 or later is needed. Install one, or point JAVA_HOME at it. 1>&2
  exit /b 1
)

set "GRANTFREE_OPTIONS=%GRANTFREE_HOME%lib\jvm.options"
set "GRANTFREE_PATH=%GRANTFREE_HOME%lib\*"
if exist "%GRANTFREE_OPTIONS%" goto run

set "GRANTFREE_OPTIONS=%GRANTFREE_HOME%src\main\launcher\jvm.options"
set "GRANTFREE_PATH=%GRANTFREE_HOME%target\classes;%GRANTFREE_HOME%target\lib\*"
pushd "%GRANTFREE_HOME%"
call :build_if_changed
if errorlevel 1 (
  popd
  exit /b 1
)
popd

:run
if defined CLASSPATH set "GRANTFREE_PATH=%GRANTFREE_PATH%;%CLASSPATH%"
rem ClassArchive.java makes this file after the first run of an unpacked archive, for a quicker start.
set "GRANTFREE_ARCHIVE=%GRANTFREE_HOME%lib\class-archive"
set "GRANTFREE_SHARED=-Xshare:auto"
if exist "%GRANTFREE_ARCHIVE%\classes.jsa" set "GRANTFREE_SHARED=-XX:SharedArchiveFile=%GRANTFREE_ARCHIVE%\classes.jsa"
"%GRANTFREE_JAVA%" "%GRANTFREE_SHARED%" "-Dgrantfree.archive=%GRANTFREE_ARCHIVE%" "@%GRANTFREE_OPTIONS%" %JAVA_OPTS% -cp "%GRANTFREE_PATH%" dev.grantfree.cli.Main %*
exit /b %ERRORLEVEL%

:build_if_changed
if not exist target\lib\built goto build
powershell -NoProfile -Command "$built = (Get-Item target/lib/built).LastWriteTimeUtc; $sources = @(Get-Item pom.xml) + @(Get-ChildItem -Recurse src/main/java, src/main/resources); exit @($sources | Where-Object LastWriteTimeUtc -gt $built).Count" <nul
if not errorlevel 1 exit /b 0

:build
where mvn >nul 2>&1
if errorlevel 1 (
  echo grantfree: Maven is needed, but mvn was not found. 1>&2
  exit /b 1
)
echo Building grantfree (the first build downloads its libraries) ... 1>&2
if exist target\lib rmdir /s /q target\lib
if not exist target mkdir target
rem The libraries are copied, as the list of their paths is too long for a command line.
call mvn -B -q compile dependency:copy-dependencies -DincludeScope=runtime -Dmdep.prependGroupId=true -DoutputDirectory=target/lib >target\build.log 2>&1 <nul
if errorlevel 1 (
  type target\build.log 1>&2
  exit /b 1
)
type nul >target\lib\built
exit /b 0
