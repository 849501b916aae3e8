"""The drive, the machine and the carriage as an engineer would write them for `solve_ivp`.

They are kind to SciPy: plain floats, a smooth right-hand side between located events, only the
events that can occur in a mode, and peaks read at the solver's own steps at no further cost.
"""

import itertools
import math

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

GRAVITY = 9.80665
MOTOR, DISC, PULLEY, SHAFT, BELT_TWIST, SHAFT_TWIST, ANGLE, HEAT, MOTOR_ANGLE = range(9)


def event(function, direction):
    function.terminal, function.direction = True, direction
    return function


def motor_curve(motor):
    """Torque over speed: a parabola down to the breakdown point, then a line."""
    top, low, peak = motor.synchronous_speed, motor.breakdown_speed, motor.breakdown_torque
    start, rated_slip = motor.starting_torque, top - motor.rated_speed
    rated_slope = motor.rated_power / motor.rated_speed / rated_slip
    bend = (peak / (top - low) - rated_slope) / (top - low - rated_slip)

    def torque(speed):
        if speed < low:
            return start + (peak - start) * speed / low
        return (top - speed) * (rated_slope + bend * (top - speed - rated_slip))

    return torque


class Seam:
    """The four-mass drive. Each of three bearings is stuck (0) or slides one way (1 or -1)."""

    def __init__(self, case):
        self.case, self.motor_torque = case, motor_curve(case.motor)
        self.clutch, self.sliding = "slipping", {DISC: 1, PULLEY: 0, SHAFT: 0}

    def equations(self):
        """For the present modes: the derivatives, and the torques that friction must hold."""
        case, motor_torque = self.case, self.motor_torque
        motor, clutch, belt, machine = case.motor, case.clutch, case.belt, case.machine
        locked, is_open = self.clutch == "locked", self.clutch == "open"
        grip, grip_slope = (0.0, 0.0) if is_open else (clutch.torque, clutch.slope)
        disc_drag, pulley_drag, shaft_drag = self.drags().values()
        brake_slope = case.brake.slope if is_open else 0.0
        disc_way, pulley_way, shaft_way = self.sliding.values()
        j_motor, j_disc, j_pulley = motor.inertia, clutch.inertia, belt.inertia
        j_shaft, j_swing = machine.inertia, machine.inertia_variation
        c_belt, d_belt, ratio = belt.stiffness, belt.damping, belt.ratio
        c_shaft, d_shaft, viscous = machine.stiffness, machine.damping, machine.slope
        motor_drag, sin, cos = motor.friction, math.sin, math.cos

        def derivatives(_, y):
            w_motor, w_disc, w_pulley, w_shaft, stretch, twist, angle = y.tolist()[:HEAT]
            stretching, twisting = ratio * w_disc - w_pulley, w_pulley - w_shaft
            in_belt = c_belt * stretch + d_belt * stretching
            in_shaft = c_shaft * twist + d_shaft * twisting
            drive = motor_torque(w_motor) - motor_drag
            load = ratio * in_belt + disc_way * disc_drag - brake_slope * w_disc
            if locked:
                a_motor = a_disc = (drive - load) / (j_motor + j_disc)
                heating = 0.0
            else:
                carried = grip - grip_slope * (w_motor - w_disc)
                a_motor = (drive - carried) / j_motor
                a_disc = (carried - load) / j_disc if disc_way else 0.0
                heating = carried * (w_motor - w_disc)
            a_pulley = a_shaft = 0.0
            if pulley_way:
                a_pulley = (in_belt - in_shaft - pulley_way * pulley_drag) / j_pulley
            if shaft_way:
                drag = shaft_way * shaft_drag + w_shaft * (
                    viscous + j_swing * cos(angle) * w_shaft / 2
                )
                a_shaft = (in_shaft - drag) / (j_shaft + j_swing * sin(angle))
            return [a_motor, a_disc, a_pulley, a_shaft, stretching, twisting, w_shaft, heating]

        return derivatives

    def drags(self):
        case = self.case
        brake = case.brake.torque if self.clutch == "open" else 0.0
        return {
            DISC: case.clutch.friction + brake,
            PULLEY: case.belt.friction,
            SHAFT: case.machine.friction,
        }

    def link_torques(self, y):
        belt, machine = self.case.belt, self.case.machine
        return (
            belt.stiffness * y[BELT_TWIST] + belt.damping * (belt.ratio * y[DISC] - y[PULLEY]),
            machine.stiffness * y[SHAFT_TWIST] + machine.damping * (y[PULLEY] - y[SHAFT]),
        )

    def pull(self, body, y):
        """The torque on a body at rest."""
        in_belt, in_shaft = self.link_torques(y)
        return {DISC: -self.case.belt.ratio * in_belt, PULLEY: in_belt - in_shaft}.get(
            body, in_shaft
        )

    def events(self):
        """What ends the present modes, by the body whose mode it is; the clutch's is the motor."""
        case, found = self.case, {}
        for body, drag in self.drags().items():
            if way := self.sliding[body]:
                found[body] = event(lambda _, y, body=body: y[body], -way)
            else:
                found[body] = event(lambda _, y, b=body, drag=drag: abs(self.pull(b, y)) - drag, 1)
        if self.clutch == "slipping":
            found[MOTOR] = event(lambda _, y: y[MOTOR] - y[DISC], -1)
        elif self.clutch == "locked":
            # Every body turns forward while the clutch is locked, so only that can end.
            return {MOTOR: event(lambda _, y: self.carried(y) - case.clutch.torque, 1)}
        return found

    def carried(self, y):
        """The torque through the locked clutch."""
        motor, clutch = self.case.motor, self.case.clutch
        drive = self.motor_torque(y[MOTOR]) - motor.friction
        load = self.case.belt.ratio * self.link_torques(y)[0] + clutch.friction
        return (drive * clutch.inertia + load * motor.inertia) / (motor.inertia + clutch.inertia)

    def switch(self, body, y):
        if body == MOTOR:
            self.clutch = "locked" if self.clutch == "slipping" else "slipping"
            return
        y[body], pull = 0.0, self.pull(body, y)
        holds = self.sliding[body] and abs(pull) <= self.drags()[body]
        self.sliding[body] = 0 if holds else math.copysign(1, pull)

    def run(self, method, tolerance, couple=None, scales=()):
        """Times and states to the main shaft's stop, and the time of the clutch's first lock."""
        motor, run_time = self.case.motor, self.case.seam.run_time
        idle = brentq(
            lambda w: self.motor_torque(w) - motor.friction,
            motor.rated_speed,
            motor.synchronous_speed,
        )
        atol = tolerance * np.array([1, 1, 1, 1, 1, 1, 1, 1, *scales])
        time, y, pieces, lock_time = 0.0, np.zeros(len(atol)), [], None
        y[MOTOR] = idle
        while True:
            events, derivatives = self.events(), self.equations()
            piece = solve_ivp(
                couple(derivatives) if couple else derivatives,
                (time, run_time + (10 if self.clutch == "open" else 0)),
                y,
                method,
                events=list(events.values()),
                rtol=tolerance,
                atol=atol,
            )
            pieces.append(piece)
            time, y = piece.t[-1], piece.y[:, -1].copy()
            fired = [body for body, at in zip(events, piece.t_events, strict=True) if len(at)]
            if self.clutch == "open" and fired in ([], [SHAFT]):
                return np.hstack([p.t for p in pieces]), np.hstack([p.y for p in pieces]), lock_time
            if not fired:
                self.clutch = "open"
                continue
            self.switch(fired[0], y)
            lock_time = lock_time or (time if self.clutch == "locked" else None)


def drive(case, method, tolerance):
    seam = Seam(case)
    time, y, lock_time = seam.run(method, tolerance)
    motor, belt, machine, run_time = case.motor, case.belt, case.machine, case.seam.run_time

    def shaft_load(speed):
        return machine.friction + machine.slope * speed

    def motor_load(speed):
        return (
            motor.friction + case.clutch.friction + belt.ratio * (belt.friction + shaft_load(speed))
        )

    steady = brentq(
        lambda w: seam.motor_torque(w / belt.ratio) - motor_load(w),
        belt.ratio * motor.breakdown_speed,
        belt.ratio * motor.synchronous_speed,
    )
    running = y[:, time <= run_time]
    in_belt, in_shaft = seam.link_torques(running)
    stop_time, lowest = time[-1] - run_time, running[MOTOR].min()
    stitches, at_braking = y[ANGLE, -1] / math.tau, running[ANGLE, -1] / math.tau
    return {
        "steady_speed": steady,
        "slip_time": lock_time,
        "stop_time": stop_time,
        "stitches": stitches,
        "stitches_lost_start": steady * run_time / math.tau - at_braking,
        "stitches_lost_stop": steady * stop_time / math.tau - (stitches - at_braking),
        "productivity_loss": 1 - stitches * math.tau / (steady * time[-1]),
        "motor_load_factor": seam.motor_torque(max(lowest, motor.breakdown_speed))
        / motor_load(steady),
        "belt_load_factor": in_belt.max() / (belt.friction + shaft_load(steady)),
        "shaft_load_factor": in_shaft.max() / shaft_load(steady),
        "clutch_energy": y[HEAT, -1],
        "lowest_motor_speed": lowest,
    }


def machine(case, method, tolerance):
    head, table, motor = case.isolation.head, case.isolation.table, case.isolation.motor
    head_unbalance, motor_unbalance = head.force / head.speed**2, motor.force / motor.speed**2
    m_head, c_head, d_head = head.mass, head.stiffness, head.damping
    m_table, c_table, d_table = table.mass, table.stiffness, table.damping

    def couple(drive_derivatives):
        def derivatives(time, y):
            w_motor, _, _, w_shaft, _, _, angle, _, motor_angle, x1, x2, v1, v2 = y.tolist()
            pads = c_head * (x1 - x2) + d_head * (v1 - v2)
            on_head = head_unbalance * w_shaft * w_shaft * math.sin(angle) - pads
            on_table = motor_unbalance * w_motor * w_motor * math.sin(motor_angle) + pads
            on_table -= c_table * x2 + d_table * v2
            return [
                *drive_derivatives(time, y),
                w_motor,
                v1,
                v2,
                on_head / m_head,
                on_table / m_table,
            ]

        return derivatives

    _, y, _ = Seam(case.drive).run(method, tolerance, couple, scales=(1, 1e-4, 1e-4, 1e-2, 1e-2))
    names = ("head_peak_displacement", "table_peak_displacement")
    names += ("head_peak_velocity", "table_peak_velocity")
    peaks = np.abs(y[MOTOR_ANGLE + 1 :]).max(axis=1)
    return {"stitches": y[ANGLE, -1] / math.tau, **dict(zip(names, peaks, strict=True))}


def carriage(case, method, tolerance):
    """The elastic peaks in the second cycle, without and with springs, for harmonic moves."""
    mass, stiffness, damping = case.carriage.mass, case.linkage.stiffness, case.linkage.damping
    durations = [phase.angle / case.speed for phase in case.phase]
    travels = [phase.travel or 0.0 for phase in case.phase]
    heights = [0.0, *itertools.accumulate(travels)]
    stroke, duration = max(zip(map(abs, travels), durations, strict=True))
    acceleration = stroke / 2 * (math.pi / duration) ** 2

    def peak(force_at_top, rate):
        # The state is the link's compression, whose error control is the force's.
        y, forces = [(mass * GRAVITY - force_at_top) / stiffness, 0.0], []
        for duration, travel, height in 2 * list(zip(durations, travels, heights, strict=False)):
            pace, half = math.pi / duration, travel / 2

            def derivatives(time, y, pace=pace, half=half, height=height):
                squeeze, squeezing = y.tolist()
                wave = half * math.cos(pace * time)
                springs = force_at_top - rate * (height + half - wave - squeeze)
                force = stiffness * squeeze + damping * squeezing + springs
                return squeezing, pace * pace * wave + GRAVITY - force / mass

            atol = [1e-3 * tolerance, 0.1 * tolerance]
            piece = solve_ivp(derivatives, (0, duration), y, method, rtol=tolerance, atol=atol)
            y = piece.y[:, -1]
            forces.append(np.abs(stiffness * piece.y[0] + damping * piece.y[1]).max())
        return max(forces[len(durations) :])

    return {
        "peak_force_elastic": peak(0.0, 0.0),
        "peak_force_elastic_balanced": peak(
            mass * (GRAVITY - acceleration), 2 * mass * acceleration / stroke
        ),
    }
