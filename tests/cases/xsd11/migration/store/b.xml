<crew><radio kind="mobile" watts="40"/></crew>
