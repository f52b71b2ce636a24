\ Draws every picture of this folder.

: exhibit ( "file" -- )  parse-name 2dup type cr included ;

exhibit polygons.fs
exhibit burst.fs
exhibit stars.fs
exhibit rose.fs
exhibit spirals.fs
exhibit spirograph.fs
exhibit flower.fs
exhibit house.fs
exhibit sun.fs
exhibit snowflake.fs
exhibit tortoise.fs
exhibit rainbow.fs
exhibit bloom.fs
