from hypnet_sage import Length, read_surface, surfaces, sweep


def proved_net(surface, epsilon):
    net = surface.epsilon_net(epsilon)
    return {"points": len(net), "certified": net.certify(), "radius": net.covering_radius()}


sources = [surfaces.bolza(), read_surface("surface.txt")]
cases = [(source, epsilon) for source in sources for epsilon in (1, 0.75, Length("pi/4"), 0)]
sweep(proved_net, cases, "program.csv", jobs=0, name="proved_net")
