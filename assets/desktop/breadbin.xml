<?xml version="1.0" encoding="UTF-8"?>
<!-- The types that shared-mime-info lacks. Certificates are also named .crt, and other computers' tapes .tap, so those
     names weigh less than usual, and the signatures more. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-commodore-disk">
    <comment>Commodore disk image</comment>
    <glob pattern="*.d64"/>
    <glob pattern="*.d71"/>
    <glob pattern="*.d81"/>
    <glob pattern="*.g64"/>
    <glob pattern="*.p64"/>
    <magic priority="80">
      <match type="string" offset="0" value="GCR-1541"/>
      <match type="string" offset="0" value="P64-1541"/>
    </magic>
  </mime-type>
  <mime-type type="application/x-commodore-tape">
    <comment>Commodore tape image</comment>
    <glob pattern="*.t64"/>
    <glob pattern="*.tap" weight="40"/>
    <magic priority="80">
      <match type="string" offset="0" value="C64-TAPE-RAW"/>
      <match type="string" offset="0" value="C16-TAPE-RAW"/>
      <match type="string" offset="0" value="C64 tape"/>
      <match type="string" offset="0" value="C64S tape"/>
    </magic>
  </mime-type>
  <mime-type type="application/x-commodore-cartridge">
    <comment>Commodore cartridge image</comment>
    <glob pattern="*.crt" weight="40"/>
    <magic priority="80">
      <match type="string" offset="0" value="C64 CARTRIDGE"/>
      <match type="string" offset="0" value="VIC20 CARTRIDGE"/>
      <match type="string" offset="0" value="PLUS4 CARTRIDGE"/>
    </magic>
  </mime-type>
  <mime-type type="application/x-commodore-program">
    <comment>Commodore program</comment>
    <glob pattern="*.prg"/>
    <glob pattern="*.p00"/>
    <magic priority="80">
      <match type="string" offset="0" value="C64File\0"/>
    </magic>
  </mime-type>
  <mime-type type="application/x-vice-fliplist">
    <comment>List of Commodore disks</comment>
    <glob pattern="*.vfl"/>
  </mime-type>
  <mime-type type="application/x-breadbin-snapshot">
    <comment>breadbin snapshot</comment>
    <glob pattern="*.bbstate"/>
    <magic priority="80">
      <match type="string" offset="0" value="breadbin state\r\n"/>
    </magic>
  </mime-type>
</mime-info>
