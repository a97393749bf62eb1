: main ( -- )  ." Hello, mainframe!" cr ;
