within StitchDynamics.UsersGuide;
class Conventions "Units, signs and initial values"
  extends Icons.Information;
  annotation (Documentation(info="<html>
<h4>Units</h4>
<p>Every value is in SI. A shaft's speed is in rad/s.</p>
<h4>Signs</h4>
<p>All parts along one shaft or one guide count in the same direction, however their icons are
turned. A flange's <code>tau</code> or <code>f</code> is what its neighbours put on the part, in that
direction. A link's relative angle or position is that of <code>flange_b</code> less that of
<code>flange_a</code>. These are the rules of the Modelica Standard Library, whose flanges connect
to ours.</p>
<h4>Energy</h4>
<p>A rotational part that stores energy has the variable <code>energy</code>, and one that loses it
has <code>lossPower</code>.</p>
<h4>Initial values</h4>
<p>Give one angle and one speed for each body that can move on its own, such as
<code>phi(start=0, fixed=true)</code>, or give those of the link that leads to it. Friction finds its
own first mode.</p>
<h4>Accuracy</h4>
<p>A link's twist or stretch is a state, and its error is measured against its nominal value. Set
that, on the Advanced tab, to about the size that you expect.</p>
</html>"));
end Conventions;
