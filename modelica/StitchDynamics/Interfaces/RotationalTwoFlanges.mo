within StitchDynamics.Interfaces;
partial model RotationalTwoFlanges "Component with a rotational flange at each end"
  RotationalFlange_a flange_a "Left flange"
    annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  RotationalFlange_b flange_b "Right flange"
    annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  annotation (Documentation(info="<html>
<p>It has no equations: a component that extends it adds two.</p>
</html>"));
end RotationalTwoFlanges;
