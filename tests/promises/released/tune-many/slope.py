def cost(params, instance, seed):
    steepness = int(instance.partition(":")[2])
    return 1 + steepness * abs(params["x"] - 0.3)
