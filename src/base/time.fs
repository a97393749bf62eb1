\ The clock and the calendar.

: cputime ( -- ud-user ud-system ) utime 0 0 ;

private
: leap? ( year -- flag ) dup 4 mod 0= over 100 mod 0<> and swap 400 mod 0= or ;
: year-days ( year -- u ) leap? if 366 else 365 then ;
: month-days ( year month -- u ) dup 2 = if drop year-days 337 - else nip dup 3 rshift + 1 and 30 + then ;
public

\ The time is UTC.
: time&date ( -- second minute hour day month year )
   utime 1000000 ud/mod rot drop  60 ud/mod 60 ud/mod 24 um/mod 1 1970 {: days month year :}
   begin days year year-days >= while year year-days negate +to days 1 +to year repeat
   begin days year month month-days >= while year month month-days negate +to days 1 +to month repeat
   days 1+ month year ;
