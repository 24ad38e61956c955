"""The same samples as oscilloscopes of many makers write them, and as people type them."""

from itertools import zip_longest

FROM_ZERO = {"OWON, numbered", "Yokogawa", "a rate above, no names"}


def scope_rows(form, times, volts):
    """`form` may use the row's number n; its time t, or in us, or in ms counting down; and its
    volts v, or in mv, or each after the time in tv."""
    return "".join(
        form.format(
            n=n,
            t=f"{t:.6e}",
            us=f"{t * 1e6:.3f}",
            down=f"{-t * 1e3:.7f}",
            v=",".join(f"{x:.3g}" for x in row),
            mv=",".join(f"{x * 1000:.0f}" for x in row),
            tv=",".join(f"{t:.6e},{x:.3g}" for x in row),
        )
        + "\n"
        for n, (t, row) in enumerate(zip(times, volts, strict=True))
    )


def tektronix_tds(times, volts, quoted):
    """Each channel has six columns: its settings, its times and its volts."""
    blocks = []
    for number, channel in enumerate(volts.T, 1):
        side = [f"Record Length,{len(times):e},", f"Sample Interval,{times[1] - times[0]:e},"]
        if quoted:
            side = [f'"Record Length",{len(times)},"Points"', '"Trigger Time",0,s']
        side += [
            "Trigger Point,0,",
            "Note,pin 9; no load,",
            ",,",
            ",,",
            f"Source,CH{number},",
            "Vertical Units,V,",
        ]
        side += ["Vertical Scale,5e-1,", "Horizontal Units,s,", "Pt Fmt,Y,", "Probe Atten,10,"]
        samples = [f"  {t:015.12f},  {v:.5f}," for t, v in zip(times, channel, strict=True)]
        blocks.append([f"{a},{b}" for a, b in zip_longest(side, samples, fillvalue=",,")])
    return "".join(",".join(row) + "\r\n" for row in zip(*blocks, strict=True))


def scope_layouts(times, volts):
    """`volts` has a column for each channel."""

    def rows(form):
        return scope_rows(form, times, volts)

    def each(form):
        return ",".join(form.format(number + 1) for number in range(volts.shape[1]))

    start, step = f"{times[0]:.6g}", f"{times[1] - times[0]:.6g}"
    names, units, timed = each("CH{}"), each("Volt"), rows("{t},{v}")
    rigol = f"X,{names},Start,Increment,\nSequence,{units},{start},{step}\n" + rows("{n},{v},")
    instek = ["Memory Length,2500", "Source,CH{}", "Vertical Units,V", "Horizontal Units,S"]
    instek += [f"Sampling Period,{step}", "Time,01-Jan-24 12:00:00", "Waveform Data,"]
    return {
        "plain": f"Time,{names}\n{timed}",
        "with an index": f"Time (s),{names},Index\n" + rows("{t},{v},{n}"),
        "after an index": f",t,{names}\n" + rows("{n},{t},{v}"),
        "after a label": f"Run,Time,{names}\n" + rows("first,{t},{v}"),
        "typed": f"sec,{each('Volt{}')}\n{timed}",
        "typed units": f"t_us,{each('ch{}_mV')}\n" + rows("{us},{mv}"),
        "typed with spaces": f"# time (us) {each('ch{} (mV)')}\n{rows('{us},{mv}')}".replace(
            ",", " "
        ),
        "wide brackets": f"Time（us）,{each('CH{}（mV）')}\n" + rows("{us},{mv}"),
        "no names": timed,
        "no names, spaces": timed.replace(",", "  "),
        "a rate above, no names": f"#Sample rate: {1e-6 / float(step):g} MSa/s\n" + rows("{v}"),
        "a title of numbers": f"2024,5,1\n\nTime,{names}\n{timed}",
        "Rigol, numbered": rigol,
        "Rigol, resaved": rigol.replace(",", ";").replace(".", ",").replace("\n", "\r\n"),
        "Rigol, remarks": f"X,{names},Start,Increment,Remark\nSequence,{units},{start},{step}\n"
        + rows("{n},{v},,,fine"),
        "Rigol, timed": f"X,{names},\nSecond,{units},\n" + rows("{t},{v},"),
        "Rigol, no units": f"X,{names}\n{timed}",
        "Rigol, no times": f"{each('CH{}(V)')},t0 = {start}s, tInc = {step},\n" + rows("{v},,"),
        "Keysight": f"x-axis,{each('{}')}\nsecond,{units}\n-21E-06,,,\n-20.5E-06,,,\n{timed}"
        f"{times[-1] + 1e-7:e},{each('')}\n",
        "Tektronix": f"Model,MSO2024\n\nHorizontal Units,S,,\nSample Interval,{step},,\n"
        f"Probe Attenuation,{each('1')}\nVertical Units,{each('V')}\nVertical Offset,{each('0')}\n"
        f"Label,,,\nTIME,{names}\n{timed}",
        "Tektronix TDS": tektronix_tds(times, volts, quoted=False),
        "Tektronix DPO": tektronix_tds(times, volts, quoted=True),
        "Siglent": f"Record Length,1400,,Source,{names}\nSample Interval,{step},,Second,{units}\n"
        "Vertical Offset,0," + rows(",,,{t},{v}")[2:],
        "Siglent, settings above": f"Source,{names}\nVertical Offset,{each('0')}\nModel,SDS\n"
        f"Second,{each('Value')}\n{timed}",
        "PicoScope": f"Time,{names}\n(us),{each('(V)')}\n\n" + rows("{us},{v}"),
        "Rohde & Schwarz": f"in s,{each('C{} in V')}\n{timed}",
        "GW Instek": "".join(f"{each(line)},\n" for line in instek) + rows("{tv},"),
        "OWON": f"#,Time(ms),{each('CH{}(mV)')}\n" + rows("{n},{down},{mv}"),
        "OWON, numbered": f"Channel  :,{names}\nPeriod  :,T=64us\n"
        f"Time interval  :,{float(step) * 1e6:g}uS\n\nindex,{each('CH{}_Voltage(mV)')}\n"
        + rows("{n},{mv}"),
        "LeCroy": "LECROYWR104,1,Waveform\nSegments,1,SegmentSize,2500\n"
        f"Segment,TrigTime,TimeSinceSegment1\n#1,01-Jan-2024 00:00:00,0\nTime,{each('Ampl{}')}\n"
        + timed,
        "Yokogawa": f'"TraceName",{names}\n"BlockSize",{each("2500")}\n"VUnit",{each("V")}\n'
        f'"HResolution",{each(step)}\n"HOffset",{each("0")}\n\n' + rows(",{v}"),
    }
