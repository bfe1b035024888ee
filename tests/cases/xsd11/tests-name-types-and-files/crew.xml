<crew><sign/></crew>
