<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-roscope-case">
    <comment>roscope case</comment>
    <sub-class-of type="text/plain"/>
    <icon name="io.github.roscope.roscope"/>
    <glob pattern="*.roscope"/>
  </mime-type>
</mime-info>
