<crew><radio kind="mobile" watts="10"/><radio kind="hand"/></crew>
