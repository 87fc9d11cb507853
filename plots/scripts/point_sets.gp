# A map of each panel's points, in Mollweide's equal-area projection. $points has rows "x y", and
# one index for each panel.
eval map_axes
set multiplot layout 3, 2 margins 0.01, 0.99, 0.01, 0.95 spacing 0.02, 0.06
do for [panel = 1:|panel_title|] {
    set title panel_title[panel] offset 0, -0.7
    plot @map_frame, \
         $points index panel - 1 with points linetype 1 pointtype 7 pointsize 0.25 notitle
}
unset multiplot
